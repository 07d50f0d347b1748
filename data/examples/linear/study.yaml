format: 1
title: Sourcing aluminium tube
illustrative: true
model: linear
data: model.csv
