"""EAST-ADL: concepts are made from the model, and then spelt as EAXML or as Papyrus UML."""
