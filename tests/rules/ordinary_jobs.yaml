# Thirty ordinary jobs, across the trades, each sound by our judgement. Each is sized.
gearbox oil cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 316}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: cooling water, mass_flow: 3 t/h, inlet_temperature: 27 C, inlet_pressure: 3 barg}
  annulus: {fluid: ISO VG 220, mass_flow: 1.2 t/h, inlet_temperature: 75 C, outlet_temperature: 62 C, inlet_pressure: 4 barg}
engine jacket cooler on a ship:
  exchanger: {inner_tube: {nps: 1-1/2, schedule: 10S, material: cupronickel 90/10}, outer_tube: {nps: 2-1/2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: seawater, mass_flow: 9 t/h, inlet_temperature: 28 C, inlet_pressure: 2.5 barg}
  annulus: {fluid: propylene glycol 30%, mass_flow: 5 t/h, inlet_temperature: 85 C, outlet_temperature: 72 C, inlet_pressure: 2 barg}
domestic hot water from a boiler:
  exchanger: {inner_tube: {nps: 3/4, schedule: L, material: copper}, outer_tube: {nps: 1-1/4, schedule: L, material: copper}, leg_length: 3 m}
  tube: {fluid: potable water, mass_flow: 1.2 t/h, inlet_temperature: 10 C, outlet_temperature: 55 C, inlet_pressure: 4 barg}
  annulus: {fluid: hot water, mass_flow: 2 t/h, inlet_temperature: 80 C, inlet_pressure: 2 barg}
heat pump condenser:
  exchanger: {inner_tube: {nps: 1/2, schedule: L, material: copper}, outer_tube: {nps: 1, schedule: L, material: copper}, leg_length: 3 m}
  tube: {fluid: R410A, mass_flow: 0.03 kg/s, inlet_temperature: 70 C, inlet_pressure: 27 bar, outlet_subcooling: 3 K}
  annulus: {fluid: water, mass_flow: 1.3 t/h, inlet_temperature: 30 C, inlet_pressure: 2 barg}
chiller evaporator:
  exchanger: {inner_tube: {nps: 3/4, schedule: L, material: copper}, outer_tube: {nps: 1-1/4, schedule: L, material: copper}, leg_length: 3 m}
  tube: {fluid: R134a, mass_flow: 0.04 kg/s, inlet_pressure: 3 bar, inlet_quality: 0.2, outlet_superheat: 4 K}
  annulus: {fluid: ethylene glycol 25%, mass_flow: 2 t/h, inlet_temperature: 14 C, inlet_pressure: 2 barg}
ammonia desuperheater:
  exchanger: {inner_tube: {nps: 1, schedule: 80, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: ammonia, mass_flow: 200 kg/h, inlet_temperature: 115 C, outlet_temperature: 65 C, inlet_pressure: 12 bar}
  annulus: {fluid: process water, mass_flow: 1.5 t/h, inlet_temperature: 35 C, inlet_pressure: 3 barg}
CO2 gas cooler:
  exchanger: {inner_tube: {nps: 1/2, schedule: 80S, material: stainless 316}, outer_tube: {nps: 1, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: CO2, mass_flow: 200 kg/h, inlet_temperature: 105 C, outlet_temperature: 40 C, inlet_pressure: 100 bar}
  annulus: {fluid: water, mass_flow: 0.8 t/h, inlet_temperature: 20 C, inlet_pressure: 3 barg}
nitrogen compressor aftercooler:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: nitrogen, mass_flow: 400 kg/h, inlet_temperature: 150 C, outlet_temperature: 45 C, inlet_pressure: 20 barg}
  annulus: {fluid: cooling water, mass_flow: 4 t/h, inlet_temperature: 28 C, inlet_pressure: 3 barg}
wet air aftercooler:
  exchanger: {inner_tube: {nps: 1-1/4, schedule: 10S, material: stainless 304}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: air, mass_flow: 350 kg/h, inlet_temperature: 140 C, outlet_temperature: 38 C, inlet_pressure: 8 barg, humidity: {relative: 60 %, temperature: 25 C}}
  annulus: {fluid: cooling water, mass_flow: 3 t/h, inlet_temperature: 25 C, inlet_pressure: 3 barg}
gas heater before a letdown:
  exchanger: {inner_tube: {nps: 1-1/2, schedule: 80, material: carbon steel}, outer_tube: {nps: 3, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: natural gas, mass_flow: 2 t/h, inlet_temperature: 8 C, outlet_temperature: 40 C, inlet_pressure: 60 barg}
  annulus: {fluid: ethylene glycol 40%, mass_flow: 6 t/h, inlet_temperature: 85 C, inlet_pressure: 2 barg}
biogas warmer:
  exchanger: {inner_tube: {nps: 3, schedule: 10S, material: stainless 316}, outer_tube: {nps: 4, schedule: 10S, material: stainless 316}, leg_length: 3 m}
  tube: {fluid: biogas, mass_flow: 150 kg/h, inlet_temperature: 8 C, outlet_temperature: 30 C, inlet_pressure: 0.15 barg}
  annulus: {fluid: hot water, mass_flow: 3 t/h, inlet_temperature: 70 C, inlet_pressure: 2 barg}
exhaust heat recovery:
  exchanger: {inner_tube: {nps: 3, schedule: 10S, material: stainless 316}, outer_tube: {nps: 4, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: exhaust gas, mass_flow: 250 kg/h, inlet_temperature: 400 C, outlet_temperature: 250 C, inlet_pressure: 1.05 bar}
  annulus: {fluid: hot water, mass_flow: 5 t/h, inlet_temperature: 75 C, inlet_pressure: 3 barg}
helium aftercooler:
  exchanger: {inner_tube: {nps: 1/2, schedule: 40S, material: stainless 304}, outer_tube: {nps: 1, schedule: 40S, material: stainless 304}, leg_length: 3 m}
  tube: {fluid: helium, mass_flow: 30 kg/h, inlet_temperature: 110 C, outlet_temperature: 35 C, inlet_pressure: 20 barg}
  annulus: {fluid: chilled water, mass_flow: 1 t/h, inlet_temperature: 12 C, inlet_pressure: 3 barg}
oxygen aftercooler:
  exchanger: {inner_tube: {nps: 3/4, schedule: K, material: copper}, outer_tube: {nps: 1-1/4, schedule: K, material: copper}, leg_length: 3 m}
  tube: {fluid: oxygen, mass_flow: 120 kg/h, inlet_temperature: 130 C, outlet_temperature: 40 C, inlet_pressure: 10 barg}
  annulus: {fluid: demineralised water, mass_flow: 1.5 t/h, inlet_temperature: 25 C, inlet_pressure: 3 barg}
electrolyser hydrogen cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 40S, material: stainless 316}, outer_tube: {nps: 2, schedule: 10S, material: stainless 316}, leg_length: 3 m}
  tube: {fluid: hydrogen, mass_flow: 40 kg/h, inlet_temperature: 80 C, outlet_temperature: 35 C, inlet_pressure: 30 barg}
  annulus: {fluid: propylene glycol 30%, mass_flow: 3 t/h, inlet_temperature: 15 C, inlet_pressure: 3 barg}
juice pasteuriser:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 316}, outer_tube: {nps: 2, schedule: 10S, material: stainless 304}, leg_length: 3 m}
  tube: {fluid: apple juice, mass_flow: 2 t/h, inlet_temperature: 55 C, outlet_temperature: 85 C, inlet_pressure: 4 barg}
  annulus: {fluid: hot water, mass_flow: 5 t/h, inlet_temperature: 95 C, inlet_pressure: 3 barg}
milk cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 304}, outer_tube: {nps: 2, schedule: 10S, material: stainless 304}, leg_length: 3 m}
  tube: {fluid: whole milk, mass_flow: 1.5 t/h, inlet_temperature: 35 C, outlet_temperature: 10 C, inlet_pressure: 2 barg}
  annulus: {fluid: chilled water, mass_flow: 5 t/h, inlet_temperature: 3 C, inlet_pressure: 2 barg}
cleaning solution heater:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 316}, outer_tube: {nps: 2, schedule: 10S, material: stainless 316}, leg_length: 3 m}
  tube: {fluid: caustic soda 2%, mass_flow: 4 t/h, inlet_temperature: 50 C, outlet_temperature: 70 C, inlet_pressure: 3 barg}
  annulus: {fluid: hot water, mass_flow: 6 t/h, inlet_temperature: 90 C, inlet_pressure: 3 barg}
acetone cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 316}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: acetone, mass_flow: 1.5 t/h, inlet_temperature: 50 C, outlet_temperature: 30 C, inlet_pressure: 2 barg}
  annulus: {fluid: chilled water, mass_flow: 4 t/h, inlet_temperature: 10 C, inlet_pressure: 3 barg}
isopropanol condenser subcooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 304}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: IPA, mass_flow: 1.2 t/h, inlet_temperature: 78 C, outlet_temperature: 40 C, inlet_pressure: 1 barg}
  annulus: {fluid: cooling water, mass_flow: 4 t/h, inlet_temperature: 27 C, inlet_pressure: 3 barg}
hexane heater:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: hexane, mass_flow: 2 t/h, inlet_temperature: 25 C, outlet_temperature: 80 C, inlet_pressure: 8 barg}
  annulus: {fluid: steam, inlet_pressure: 2 barg}
lean glycol cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: TEG, mass_flow: 1 t/h, inlet_temperature: 190 C, outlet_temperature: 110 C, inlet_pressure: 3 barg}
  annulus: {fluid: TEG, mass_flow: 1.1 t/h, inlet_temperature: 45 C, inlet_pressure: 4 barg}
hot oil heater for diesel:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: diesel, mass_flow: 2 t/h, inlet_temperature: 40 C, outlet_temperature: 110 C, inlet_pressure: 6 barg}
  annulus: {fluid: Dowtherm Q, mass_flow: 4 t/h, inlet_temperature: 200 C, inlet_pressure: 4 barg}
transformer oil cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: cupronickel 70/30}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: river water, mass_flow: 4 t/h, inlet_temperature: 22 C, inlet_pressure: 2 barg}
  annulus: {fluid: transformer oil, mass_flow: 3 t/h, inlet_temperature: 75 C, outlet_temperature: 65 C, inlet_pressure: 1.5 barg}
LPG warmer:
  exchanger: {inner_tube: {nps: 1, schedule: 80, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: LPG, mass_flow: 2 t/h, inlet_temperature: -10 C, outlet_temperature: 15 C, inlet_pressure: 16 barg}
  annulus: {fluid: ethylene glycol 40%, mass_flow: 5 t/h, inlet_temperature: 45 C, inlet_pressure: 2 barg}
condensate sample cooler:
  exchanger: {inner_tube: {nps: 3/8, schedule: 80S, material: stainless 316}, outer_tube: {nps: 3/4, schedule: 40S, material: stainless 316}, leg_length: 3 m}
  tube: {fluid: condensate, mass_flow: 150 kg/h, inlet_temperature: 150 C, outlet_temperature: 40 C, inlet_pressure: 10 barg}
  annulus: {fluid: cooling water, mass_flow: 1.2 t/h, inlet_temperature: 25 C, inlet_pressure: 3 barg}
feedwater heater:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: boiler feedwater, mass_flow: 3 t/h, inlet_temperature: 85 C, outlet_temperature: 125 C, inlet_pressure: 14 barg}
  annulus: {fluid: steam, inlet_pressure: 6 barg}
brine chiller for a reactor:
  exchanger: {inner_tube: {nps: 1, schedule: 40, material: carbon steel}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: calcium chloride 25%, mass_flow: 4 t/h, inlet_temperature: -12 C, inlet_pressure: 3 barg}
  annulus: {fluid: methanol, mass_flow: 1.5 t/h, inlet_temperature: 20 C, outlet_temperature: 0 C, inlet_pressure: 3 barg}
amine cooler:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: stainless 316}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: MEA, mass_flow: 1.5 t/h, inlet_temperature: 80 C, outlet_temperature: 50 C, inlet_pressure: 3 barg}
  annulus: {fluid: cooling water, mass_flow: 4 t/h, inlet_temperature: 27 C, inlet_pressure: 3 barg}
aquarium chiller:
  exchanger: {inner_tube: {nps: 1, schedule: 10S, material: titanium}, outer_tube: {nps: 2, schedule: 40, material: carbon steel}, leg_length: 3 m}
  tube: {fluid: seawater, mass_flow: 3 t/h, inlet_temperature: 24 C, outlet_temperature: 20 C, inlet_pressure: 1.5 barg}
  annulus: {fluid: propylene glycol 25%, mass_flow: 5 t/h, inlet_temperature: 5 C, inlet_pressure: 2 barg}
