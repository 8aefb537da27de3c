# How long is a condenser for a simulator's stream?  hxsizer size case.yaml
title: Overheads condenser

exchanger:
  inner_tube: {nps: 1, schedule: 80, material: carbon steel}
  outer_tube: {nps: 2, schedule: 40, material: carbon steel}
  leg_length: 6 m

tube:
  mass_flow: 600 kg/h
  inlet_temperature: 110 °C
  outlet_temperature: 70 °C
  inlet_pressure: 8 bar        # at which the table was made
  fluid:
    name: naphtha
    # Paste the table as it was copied, and indent it. It should reach the other stream's inlet temperature.
    table: |
      Temperature [C],Enthalpy [kJ/kg],Vapour mass fraction,Vapour density [kg/m3],Vapour cp [kJ/kg K],Vapour viscosity [cP],Vapour k [W/m K],Liquid density [kg/m3],Liquid cp [kJ/kg K],Liquid viscosity [cP],Liquid k [W/m K],Surface tension [mN/m]
      110,138.66,1,17.31,2.1539,0.0093451,0.025917,,,,,
      105,127.93,1,17.653,2.1366,0.0092252,0.025293,,,,,
      100,117.29,1,18.013,2.1196,0.0091049,0.024675,,,,,
      95,106.74,1,18.393,2.1031,0.0089842,0.024065,,,,,
      92.862,102.25,1,18.562,2.0962,0.0089324,0.023807,548.81,2.7551,0.099222,0.09254,8.195
      90,68.846,0.90813,18.437,2.0842,0.0089097,0.023619,549.63,2.7451,0.099953,0.092757,8.2605
      85,11.258,0.75251,18.221,2.0633,0.0088683,0.02329,551.01,2.7281,0.10118,0.093241,8.3648
      80,-45.489,0.60255,18.007,2.0422,0.008825,0.022958,552.36,2.7114,0.10254,0.093879,8.4547
      75,-101.28,0.45852,17.796,2.021,0.0087799,0.022624,553.68,2.6948,0.10401,0.09468,8.5246
      70,-156.02,0.32054,17.591,1.9995,0.0087326,0.022285,554.94,2.6783,0.10554,0.095645,8.5648
      65,-209.94,0.18779,17.397,1.9779,0.0086823,0.021699,556.07,2.6621,0.10654,0.096769,8.5619
      60,-263.85,0.057573,17.221,1.9561,0.0086281,0.021357,556.97,2.6465,0.10797,0.098038,8.498
      57.808,-287.9,0,17.151,1.9466,0.0086029,0.021204,557.26,2.64,0.10853,0.098636,8.4449
      55,-295.27,0,,,,,561.9,2.6132,0.11176,0.099579,8.6764
      50,-308.22,0,,,,,569.87,2.5678,0.11767,0.10128,9.0915
      45,-320.95,0,,,,,577.52,2.5248,0.12381,0.10302,9.5098
      40,-333.47,0,,,,,584.88,2.4841,0.13022,0.10479,9.9313

annulus:
  fluid: cooling water
  mass_flow: 5 t/h
  inlet_temperature: 25 °C
  inlet_pressure: 4 barg
