# The factors and the three departments' impacts (from -3 to 3) are model-made.
format: 1
title: Manufacturing in 2040
illustrative: true
model: scenario
data: [options.csv, Purchasing.csv, Sales.csv, Engineering.csv, settings.csv]
