// node bytecode.cjs PYODIDE_FOLDER SCRIPT OUTPUT_FOLDER PACKAGE...
// Runs a Python script in Pyodide, which sees the output folder as /out.
const { readFileSync } = require("node:fs");
const [folder, script, output, ...packages] = process.argv.slice(2);

require(`${folder}/pyodide.js`)
  .loadPyodide({ indexURL: `${folder}/`, packages })
  .then((pyodide) => {
    pyodide.mountNodeFS("/out", output);
    pyodide.runPython(readFileSync(script, "utf8"));
  })
  .catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
