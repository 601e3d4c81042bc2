"""Methods that give a partition for each number of groups, and no tree."""
