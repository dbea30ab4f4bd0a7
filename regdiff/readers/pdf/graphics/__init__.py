"""What a page paints: lines, marks, shapes and pictures."""
