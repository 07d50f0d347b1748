# The technologies are those of Schenker's study of self-sufficient power generation (2019,
# section 8.3.1). The factors' names, the ratings (1 to 5) and the scores (0 to 100) are model-made.
format: 1
title: Self-sufficient solar power
illustrative: true
model: scenario
data: .
parameters: {min_rating: 2}
