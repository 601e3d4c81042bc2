"""What the plots share: the canvas, colours, labels, legends, branches and cells."""
