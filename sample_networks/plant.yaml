format: 1
name: Water treatment works
description: >
  44 variables, of which four modes shield four subsystems: a standby generator, storm works, a
  backwash train and a standby chlorinator. Each stands idle most of the time and starts afresh
  when called, so the schedule skips most of the plant. The probabilities are illustrative.
variables:
  Weather: [dry, wet, storm]
  Power: [grid, generator]
  Filters: [filtering, backwash]
  Dosing: [duty, standby]
  Pressure: [normal, low]
  Quality: [good, marginal, poor]
  Gauge: [normal, low]
  Turbidity: [clear, hazy, cloudy]
  # The standby generator, which matters only while Power = generator
  DayTank: [full, low]
  FuelFilter: [clear, clogged]
  FuelPressure: [normal, low]
  Coolant: [full, low]
  Radiator: [cooling, boiling]
  OilPressure: [normal, low]
  DieselSpeed: [steady, hunting]
  Alternator: [excited, tripped]
  Frequency: [steady, drifting]
  Busbar: [live, sagging]
  # The storm works, which matters only while Weather = storm
  Screens: [clear, blinded]
  Rake: [running, jammed]
  Penstock: [open, stuck]
  StormPump: [running, tripped]
  StormTank: [filling, full]
  Weir: [dry, spilling]
  Coagulant: [boosted, short]
  Floc: [firm, weak]
  Clarifier: [settled, lifting]
  # The backwash train, which matters only while Filters = backwash
  WashTank: [full, low]
  WashPump: [running, cavitating]
  WashValve: [open, stuck]
  WashFlow: [full, short]
  Blower: [running, tripped]
  AirScour: [even, patchy]
  BedLift: [full, partial]
  Troughs: [draining, flooded]
  FilterBed: [clean, fouled]
  # The standby chlorinator, which matters only while Dosing = standby
  Hypochlorite: [fresh, stale]
  Strainer: [clear, blocked]
  DosingPump: [primed, airlocked]
  Diaphragm: [whole, split]
  DosingLine: [tight, leaking]
  CarrierWater: [flowing, stopped]
  Injector: [clear, scaled]
  Residual: [held, low]
sensors: [Gauge, Turbidity]
interest: [Quality]
initial:
  Weather: [0.75, 0.2, 0.05]
  Power: [0.96, 0.04]
  Filters: [0.93, 0.07]
  Dosing: [0.95, 0.05]
  Pressure: [0.97, 0.03]
  Quality: [0.92, 0.06, 0.02]
  DayTank: [0.95, 0.05]
  FuelFilter: [0.97, 0.03]
  FuelPressure: [0.98, 0.02]
  Coolant: [0.96, 0.04]
  Radiator: [0.99, 0.01]
  OilPressure: [0.98, 0.02]
  DieselSpeed: [0.94, 0.06]
  Alternator: [0.98, 0.02]
  Frequency: [0.95, 0.05]
  Busbar: [0.97, 0.03]
  Screens: [0.85, 0.15]
  Rake: [0.98, 0.02]
  Penstock: [0.97, 0.03]
  StormPump: [0.95, 0.05]
  StormTank: [0.98, 0.02]
  Weir: [0.99, 0.01]
  Coagulant: [0.92, 0.08]
  Floc: [0.9, 0.1]
  Clarifier: [0.95, 0.05]
  WashTank: [0.94, 0.06]
  WashPump: [0.98, 0.02]
  WashValve: [0.97, 0.03]
  WashFlow: [0.96, 0.04]
  Blower: [0.96, 0.04]
  AirScour: [0.93, 0.07]
  BedLift: [0.95, 0.05]
  Troughs: [0.98, 0.02]
  FilterBed: [0.92, 0.08]
  Hypochlorite: [0.8, 0.2]
  Strainer: [0.97, 0.03]
  DosingPump: [0.88, 0.12]
  Diaphragm: [0.99, 0.01]
  DosingLine: [0.98, 0.02]
  CarrierWater: [0.97, 0.03]
  Injector: [0.94, 0.06]
  Residual: [0.95, 0.05]
cpts:
  Weather:
    Weather':
      dry: [0.92, 0.07, 0.01]
      wet: [0.3, 0.62, 0.08]
      storm: [0.05, 0.35, 0.6]
  Power:
    Power':
      grid:
        Weather': {storm: [0.88, 0.12], else: [0.992, 0.008]}
      generator: [0.3, 0.7]
  Filters:
    Filters':
      filtering: [0.96, 0.04]
      backwash:
        FilterBed': {clean: [0.8, 0.2], fouled: [0.25, 0.75]}
  Dosing:
    Dosing':
      duty: [0.988, 0.012]
      standby: [0.25, 0.75]
  Pressure:
    Power':
      grid:
        Filters': {filtering: [0.985, 0.015], backwash: [0.85, 0.15]}
      generator:
        Busbar': {live: [0.9, 0.1], sagging: [0.15, 0.85]}
  Quality:
    Weather':
      storm:
        Clarifier': {settled: [0.65, 0.3, 0.05], lifting: [0.05, 0.35, 0.6]}
      else:
        Dosing':
          standby:
            Residual': {held: [0.85, 0.12, 0.03], low: [0.1, 0.4, 0.5]}
          duty:
            Quality':
              good: [0.975, 0.02, 0.005]
              marginal: [0.5, 0.45, 0.05]
              poor: [0.15, 0.45, 0.4]
  Gauge:
    Pressure: {normal: [0.97, 0.03], low: [0.1, 0.9]}
  Turbidity:
    Quality:
      good: [0.9, 0.09, 0.01]
      marginal: [0.25, 0.6, 0.15]
      poor: [0.05, 0.25, 0.7]

  # The standby generator
  DayTank:
    Power':
      generator:
        DayTank': {full: [0.94, 0.06], low: [0.1, 0.9]}
      else: [0.95, 0.05]
  FuelFilter:
    Power':
      generator:
        DayTank:
          low: [0.7, 0.3]
          full:
            FuelFilter': {clear: [0.98, 0.02], clogged: [0.05, 0.95]}
      else: [0.97, 0.03]
  FuelPressure:
    Power':
      generator:
        FuelFilter:
          clogged: [0.15, 0.85]
          clear:
            FuelPressure': {normal: [0.98, 0.02], low: [0.5, 0.5]}
      else: [0.98, 0.02]
  Coolant:
    Power':
      generator:
        Coolant': {full: [0.98, 0.02], low: [0.03, 0.97]}
      else: [0.96, 0.04]
  Radiator:
    Power':
      generator:
        Coolant:
          low: [0.4, 0.6]
          full:
            Radiator': {cooling: [0.98, 0.02], boiling: [0.3, 0.7]}
      else: [0.99, 0.01]
  OilPressure:
    Power':
      generator:
        Radiator:
          boiling: [0.5, 0.5]
          cooling:
            OilPressure': {normal: [0.99, 0.01], low: [0.2, 0.8]}
      else: [0.98, 0.02]
  DieselSpeed:
    Power':
      generator:
        FuelPressure:
          low: [0.2, 0.8]
          normal:
            DieselSpeed': {steady: [0.96, 0.04], hunting: [0.6, 0.4]}
      else: [0.94, 0.06]
  Alternator:
    Power':
      generator:
        OilPressure:
          low: [0.45, 0.55]
          normal:
            Alternator': {excited: [0.99, 0.01], tripped: [0.15, 0.85]}
      else: [0.98, 0.02]
  Frequency:
    Power':
      generator:
        DieselSpeed:
          hunting: [0.1, 0.9]
          steady:
            Frequency': {steady: [0.97, 0.03], drifting: [0.7, 0.3]}
      else: [0.95, 0.05]
  Busbar:
    Power':
      generator:
        Alternator:
          tripped: [0.1, 0.9]
          excited:
            Frequency:
              drifting: [0.1, 0.9]
              steady:
                Busbar': {live: [0.98, 0.02], sagging: [0.65, 0.35]}
      else: [0.97, 0.03]

  # The storm works
  Screens:
    Weather':
      storm:
        Screens': {clear: [0.8, 0.2], blinded: [0.25, 0.75]}
      else: [0.85, 0.15]
  Rake:
    Weather':
      storm:
        Screens:
          blinded: [0.75, 0.25]
          clear:
            Rake': {running: [0.98, 0.02], jammed: [0.2, 0.8]}
      else: [0.98, 0.02]
  Penstock:
    Weather':
      storm:
        Rake:
          jammed: [0.7, 0.3]
          running:
            Penstock': {open: [0.99, 0.01], stuck: [0.1, 0.9]}
      else: [0.97, 0.03]
  StormPump:
    Weather':
      storm:
        StormPump': {running: [0.96, 0.04], tripped: [0.3, 0.7]}
      else: [0.95, 0.05]
  StormTank:
    Weather':
      storm:
        StormPump:
          tripped: [0.3, 0.7]
          running:
            StormTank': {filling: [0.9, 0.1], full: [0.15, 0.85]}
      else: [0.98, 0.02]
  Weir:
    Weather':
      storm:
        StormTank:
          full: [0.15, 0.85]
          filling:
            Weir': {dry: [0.98, 0.02], spilling: [0.5, 0.5]}
      else: [0.99, 0.01]
  Coagulant:
    Weather':
      storm:
        Penstock:
          stuck: [0.55, 0.45]
          open:
            Coagulant': {boosted: [0.95, 0.05], short: [0.4, 0.6]}
      else: [0.92, 0.08]
  Floc:
    Weather':
      storm:
        Coagulant:
          short: [0.2, 0.8]
          boosted:
            Floc': {firm: [0.92, 0.08], weak: [0.55, 0.45]}
      else: [0.9, 0.1]
  Clarifier:
    Weather':
      storm:
        Weir:
          spilling: [0.3, 0.7]
          dry:
            Floc:
              weak: [0.3, 0.7]
              firm:
                Clarifier': {settled: [0.96, 0.04], lifting: [0.35, 0.65]}
      else: [0.95, 0.05]

  # The backwash train
  WashTank:
    Filters':
      backwash:
        WashTank': {full: [0.85, 0.15], low: [0.2, 0.8]}
      else: [0.94, 0.06]
  WashPump:
    Filters':
      backwash:
        WashTank:
          low: [0.3, 0.7]
          full:
            WashPump': {running: [0.98, 0.02], cavitating: [0.5, 0.5]}
      else: [0.98, 0.02]
  WashValve:
    Filters':
      backwash:
        WashValve': {open: [0.99, 0.01], stuck: [0.15, 0.85]}
      else: [0.97, 0.03]
  WashFlow:
    Filters':
      backwash:
        WashPump:
          cavitating: [0.1, 0.9]
          running:
            WashValve:
              stuck: [0.1, 0.9]
              open:
                WashFlow': {full: [0.97, 0.03], short: [0.7, 0.3]}
      else: [0.96, 0.04]
  Blower:
    Filters':
      backwash:
        Blower': {running: [0.98, 0.02], tripped: [0.25, 0.75]}
      else: [0.96, 0.04]
  AirScour:
    Filters':
      backwash:
        Blower:
          tripped: [0.05, 0.95]
          running:
            AirScour': {even: [0.95, 0.05], patchy: [0.6, 0.4]}
      else: [0.93, 0.07]
  BedLift:
    Filters':
      backwash:
        WashFlow:
          short: [0.15, 0.85]
          full:
            BedLift': {full: [0.96, 0.04], partial: [0.65, 0.35]}
      else: [0.95, 0.05]
  Troughs:
    Filters':
      backwash:
        BedLift:
          partial: [0.9, 0.1]
          full:
            Troughs': {draining: [0.97, 0.03], flooded: [0.4, 0.6]}
      else: [0.98, 0.02]
  FilterBed:
    Filters':
      backwash:
        AirScour:
          patchy: [0.35, 0.65]
          even:
            Troughs:
              flooded: [0.35, 0.65]
              draining:
                FilterBed': {clean: [0.96, 0.04], fouled: [0.45, 0.55]}
      else: [0.92, 0.08]

  # The standby chlorinator
  Hypochlorite:
    Dosing':
      standby:
        Hypochlorite': {fresh: [0.99, 0.01], stale: [0.01, 0.99]}
      else: [0.8, 0.2]
  Strainer:
    Dosing':
      standby:
        Hypochlorite:
          stale: [0.85, 0.15]
          fresh:
            Strainer': {clear: [0.98, 0.02], blocked: [0.1, 0.9]}
      else: [0.97, 0.03]
  DosingPump:
    Dosing':
      standby:
        Strainer:
          blocked: [0.4, 0.6]
          clear:
            DosingPump': {primed: [0.96, 0.04], airlocked: [0.4, 0.6]}
      else: [0.88, 0.12]
  Diaphragm:
    Dosing':
      standby:
        Diaphragm': {whole: [0.99, 0.01], split: [0.02, 0.98]}
      else: [0.99, 0.01]
  DosingLine:
    Dosing':
      standby:
        Diaphragm:
          split: [0.25, 0.75]
          whole:
            DosingLine': {tight: [0.99, 0.01], leaking: [0.1, 0.9]}
      else: [0.98, 0.02]
  CarrierWater:
    Dosing':
      standby:
        CarrierWater': {flowing: [0.98, 0.02], stopped: [0.3, 0.7]}
      else: [0.97, 0.03]
  Injector:
    Dosing':
      standby:
        CarrierWater:
          stopped: [0.65, 0.35]
          flowing:
            Injector': {clear: [0.98, 0.02], scaled: [0.08, 0.92]}
      else: [0.94, 0.06]
  Residual:
    Dosing':
      standby:
        DosingPump:
          airlocked: [0.15, 0.85]
          primed:
            DosingLine:
              leaking: [0.15, 0.85]
              tight:
                Injector:
                  scaled: [0.15, 0.85]
                  clear:
                    Residual': {held: [0.97, 0.03], low: [0.5, 0.5]}
      else: [0.95, 0.05]
