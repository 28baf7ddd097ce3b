phases:
- {name: gas, thermo: ideal-gas, kinetics: gas}
species:
- name: N
  composition: {N: 1}
  thermo: {model: NASA7, temperature-ranges: [200, 6000], data: [[2.5, 0, 0, 0, 0, 5600, 4]], reference-pressure: 1 bar}
- name: N2
  composition: {N: 2}
  thermo: {model: NASA7, temperature-ranges: [200, 6000], data: [[3.5, 0, 0, 0, 0, -1000, 4]], reference-pressure: 1.0e5}
reactions:
- {equation: 2 N <=> N2, rate-constant: [1.0e8, 0, 0]}
