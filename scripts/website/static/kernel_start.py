"""Run by the browser's kernel as it starts, while the reader is still on the first paragraph."""

import logging

logging.disable(logging.WARNING)  # Matplotlib would announce its font cache under the first cell
__import__("fpdc_edu.widgets")
logging.disable(logging.NOTSET)
del logging
