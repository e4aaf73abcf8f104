"""What a change does to a safety concept, and whether it is worse than what was approved.

1. `facts` and `reliance` read a `source`, and `kinds` is the table of what they find and of
   which changes are worse. Together they give a `Summary`: names and texts, with no model behind them.
2. `comparison` lists what tells two summaries apart, after `renames` has matched what is only called
   differently. `staleness` judges the evidence, and `causes` says why each level changed.
3. `baseline` keeps an approved summary in a file beside the model.
"""
