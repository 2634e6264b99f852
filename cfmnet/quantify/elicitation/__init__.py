"""Numbers from experts: the blank survey, and the filled one."""
