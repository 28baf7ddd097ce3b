units: {length: cm, quantity: mol, activation-energy: cal/mol, pressure: atm}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, elements: [H, O], species: [{gri30.yaml/species: [H, O2, HO2, OH, H2O2]}]}
elements:
- {symbol: O, atomic-weight: 16}
reactions:
- equation: H + O2 <=> HO2
  type: Chebyshev
  temperature-range: [250, 3500]
  pressure-range: [0.005, 200 bar]
  data: [[11.0, 1.2], [-0.4, 0.1]]
- equation: H + HO2 (+M) <=> 2 OH (+M)
  type: chemically-activated
  low-P-rate-constant: [8.0e13, 0, 300]
  high-P-rate-constant: [2.0e8, 0.3, 900]
  SRI: {A: 0.5, B: 800, C: 1000, D: 1.2, E: 0.1}
- {equation: H2O2 => 2 OH, rate-constant: [1.0e7, 0, 9000], orders: {H2O2: 0.5}, duplicate: true}
- {equation: H2O2 => 2 OH, rate-constant: [-1.0e6, 0, 9000], negative-A: true, duplicate: true}
