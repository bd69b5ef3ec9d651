judge_sources = files(
  'convolved.c',
  'formula.c',
  'handover.c',
  'manufactured.c',
  'measure.c',
  'polish.c',
  'pose.c',
  'scalar.c',
  'sets.c',
  'stretch.c',
  'tails.c',
  'verdict.c',
)
