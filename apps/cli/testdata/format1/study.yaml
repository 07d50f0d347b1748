format: 1
title: Frame line
illustrative: true
model: bikeframe
data: data.xlsx
parameters: {machines: 1}
objectives: [cost, {name: time, sense: min}]
limits: ["cost <= 800000"]
cases:
  - name: as it is
  - name: wages up 20 %
    parameters: {forbid: [automatic coating]}
    changes:
      - {table: processes, column: Labour cost, where: {Mode: manual}, scale: 1.2}
sweep:
  - {parameter: frames, values: [100, 1000]}
solver: auto
points: all
method: zones
threads: 2
time_limit: 1h
