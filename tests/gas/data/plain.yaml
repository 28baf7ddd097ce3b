units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2]}]}
reactions:
- equation: H + O2 (+M) <=> HO2 (+M)
  type: falloff
  high-P-rate-constant: {A: 4.0e+12, b: 0.4, Ea: 100}
  low-P-rate-constant: {A: 6.0e+19, b: -1.4, Ea: 50}
  Troe: {A: 0.6, T3: 1.0e-100, T1: 2000}
  efficiencies: {H2: 2.5, O2: 0.8}
- equation: H + HO2 => H2 + O2
  rate-constant: {A: 2.0e+13, b: 0, Ea: 800}
