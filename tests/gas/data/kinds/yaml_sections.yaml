phases:
- name: gas
  thermo: ideal-gas
  kinetics: gas
  transport: mixture-averaged
  elements: [O, H, N]
  species:
  - gri30.yaml/species: [NO, N, O, O2, N2, H, OH]
  - inert: all
  skip-undeclared-elements: true
  skip-undeclared-third-bodies: true
  reactions:
  - gri30.yaml/reactions: declared-species
  - more: all
- {name: other, thermo: Redlich-Kwong}
inert:
- name: ONE-RANGE
  composition: {N: 2}
  thermo: {model: NASA7, temperature-ranges: [200, 6000], data: [[3.5, 1.0e-4, 0, 0, 0, -1000, 4]]}
  transport: {model: gas, geometry: linear, well-depth: 90, diameter: 3.6}
- name: LEFT-OUT
  composition: {Ar: 1}
  thermo: {model: NASA7, temperature-ranges: [200, 6000], data: [[2.5, 0, 0, 0, 0, -745, 4]]}
more:
- units: {length: cm, quantity: mol, activation-energy: K}
- {equation: 2 N + M <=> ONE-RANGE + M, rate-constant: [1.0e14, 0, 0], efficiencies: {XE: 3}}
