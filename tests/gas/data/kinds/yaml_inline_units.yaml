units: {length: cm, quantity: mol, activation-energy: cal/mol}
phases:
- {name: gas, thermo: ideal-gas, kinetics: gas, species: [{gri30.yaml/species: [H, H2, O2, HO2, O, OH, H2O, H2O2, AR]}]}
reactions:
- {equation: H + O2 <=> O + OH, rate-constant: {A: 3.0e10 m^3/mol/s, b: -0.7, Ea: 0.7 eV}}
- equation: H + HO2 <=> 2 OH
  type: pressure-dependent-Arrhenius
  rate-constants:
  - {P: 0.1 bar, A: 9.0e13, b: 0, Ea: 150 K}
  - {P: 2 MPa, A: 7.0e13, b: 0, Ea: 0.5 kcal/mol}
- equation: O + H2 <=> H + OH
  units: {length: mm, time: ms, activation-energy: kJ/mol}
  rate-constant: {A: 4.0e4, b: 2.7, Ea: 26}
