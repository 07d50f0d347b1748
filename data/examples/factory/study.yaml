# All figures are model-made and illustrative, the emission factors included.
format: 1
title: Cost and CO2e of a bicycle frame factory
illustrative: true
model: bikeframe
data: .
parameters: {frames: 5000, machines: any, interest: 6%, split: false, mix_step: 10%}
objectives: [cost, CO2e]
