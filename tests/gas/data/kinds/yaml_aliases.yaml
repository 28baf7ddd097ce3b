units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: H + O2 <=> O + OH, rate-constant: &shared {A: 3.0e16, b: -0.7, Ea: 17000}}
- {equation: O + H2 <=> H + OH, rate-constant: *shared}
