phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: H + O2 <=> O + OH, rate-constant: {A: 3.0e13, b: -0.7, Ea: 7.0e7}}
- equation: H + O2 (+ M) <=> HO2 (+ M)
  type: falloff
  high-P-rate-constant: {A: 4.0e9, b: 0.4, Ea: 0}
  low-P-rate-constant: {A: 6.0e13, b: -1.4, Ea: 0}
  default-efficiency: 0.5
  efficiencies: {H2O: 9}
