format: 3
name: "Which pump, and when to service it?"
description: A dynamic model with every section of format 3.
variables:
  Buy: [cheap, sturdy]
  Pump: [ok, worn]
  Noise: [quiet, loud]
  Service: [skip, do]
sensors: [Noise]
interest: [Pump]
decisions: [Buy, Service]
horizon: 3
initial:
  Pump: [0.9, 0.1]
cpts:
  Buy: [1.0, 0.0]
  Pump:
    Service':
      skip:
        Pump':
          ok:
            Buy:
              cheap: [0.7, 0.3]
              sturdy: [0.9, 0.1]
          worn: [0.0, 1.0]
      do: [0.98, 0.02]
  Noise:
    Pump:
      ok: [0.85, 0.15]
      worn: [0.2, 0.8]
  Service: [1.0, 0.0]
rewards:
  Price:
    Buy:
      cheap: 5
      sturdy: 7
  Labour:
    Service:
      skip: 0
      do: 3
  Water:
    Pump:
      ok: 10
      worn: 4
  Resale:
    Pump:
      ok: -2
      worn: 0
initial_rewards:
  Water: 0
arcs:
  Buy: []
  Noise: [Buy]
  Service: [Noise]
once: [Buy, Price]
terminal: [Resale]
criteria:
  Price: cost
  Labour: cost
  Resale: cost
  Water: litres
rates:
  cost: -1
  litres: 1.5
evidence:
  Noise: {0: quiet, 1: [0.3, 0.9]}
notes:
  Noise: "Heard from the yard: #2"
value_notes:
  Pump: {worn: The seal leaks}
