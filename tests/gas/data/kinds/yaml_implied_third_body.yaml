units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: 2 O + M <=> O2 + M, rate-constant: [1.2e17, -1, 0], efficiencies: {H2O: 9}}
- {equation: H + O2 + AR <=> HO2 + AR, type: three-body, rate-constant: [7.0e17, -0.8, 0], efficiencies: {AR: 2}}
