"""Write EAST-ADL: the model becomes concepts, which are serialised as EAXML or Papyrus UML.

- `conversion`, `error_models` and `draft` turn a model from another format into concepts.
- `own_package` and `versions` put the answers in a package of asilkit's own, and `annotations` does
  so for an overlay.
- `seal`, `statements` and `outside_references` refuse to replace that package if the engineer's
  edits or references would be lost.
- `eaxml` and `papyrus` write the files, with their `_tags` modules. `format` has what they share.
"""
