"""What is said to the user: wording, warnings, checks of arguments, and R's names for ours."""
