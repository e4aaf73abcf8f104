- id: asilkit-check
  name: asilkit check
  description: Verify the ASILs stored in a model against its architecture and constraints.
  entry: asilkit check
  language: python
  # Any of a model's files, or its settings, can break its ASILs, so `args` names the model.
  pass_filenames: false
  files: '\.(csv|eaxml|hipx|json|seq|toml|tsv|uml|xlsx|xmi|xml|ya?ml)$'
