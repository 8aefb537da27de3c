title: A steam heater that is near to stalling in summer
exchanger:
  inner_tube: {nps: 1, schedule: 40, material: carbon steel}
  outer_tube: {nps: 2, schedule: 40}
  length: 7 m
tube: {fluid: water, mass_flow: 3 t/h, inlet_temperature: 30 °C, outlet_temperature: 75 °C, inlet_pressure: 5 barg, fouling: 1e-4 m2K/W}
annulus: {fluid: steam, inlet_pressure: 8 barg, control_valve: true}
operating_cases:
  winter: {tube.inlet_temperature: 20 °C}
  summer: {tube.inlet_temperature: 42 °C, annulus.back_pressure: 0.3 barg}
