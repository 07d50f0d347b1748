# The procedures are those of Schenker's case study (2019, section 7.2), and most scrap rates are
# inferred from the quantities printed there. Costs, capacities and times are model-made.
format: 1
title: Bicycle frames from aluminium or bamboo
illustrative: true
model: bikeframe
data: processes.csv
parameters: {frames: 1000}
objectives: [cost, time]
cases:
  - name: one machine
    parameters: {machines: 1}
  - name: two machines
    parameters: {machines: 2}
