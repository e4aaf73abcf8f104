"""Write levels into a SysML or UML model, as one package of comments."""
