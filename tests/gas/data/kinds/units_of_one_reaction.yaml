units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: H + O2 <=> O + OH, rate-constant: [5.0e-8 cm^3/molec/s, -0.7, 71 kJ/mol]}
- {equation: O + H2 <=> H + OH, rate-constant: [4.0e4, 2.7, 6300]}
