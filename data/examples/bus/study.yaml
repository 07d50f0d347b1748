# The technologies are those of Schenker's study of bus mobility (2019, section 8.3.2).
# The factors' names, the ratings and the scores (all from 1 to 5) are model-made.
format: 1
title: Buses for emerging markets
illustrative: true
model: scenario
data: .
parameters: {min_rating: 2}
