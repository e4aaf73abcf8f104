"""What the reader and the annotator share: the files of a project, and the form of the answers in them."""
