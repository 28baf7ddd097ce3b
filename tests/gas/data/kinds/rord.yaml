units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: H2 + 0.5 O2 => H2O, rate-constant: [1.0e12, 0, 15000], orders: {O2: 0.75}}
- {equation: H2O => H2 + 0.5 O2, rate-constant: [2.0e15, 0, 60000], orders: {H2O: 1.3}}
