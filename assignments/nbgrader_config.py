"""nbgrader reads this when it is run from this folder."""

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "fpdc"
c.Execute.timeout = 300  # seconds for a cell; the default of 30 is short for a project
