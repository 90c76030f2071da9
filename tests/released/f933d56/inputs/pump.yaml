format: 3
name: Which pump, and when to service it?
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
once: [Buy, Price]
terminal: [Resale]
arcs:
  Buy: []
  Noise: [Pump, Buy]
  Service: [Noise]
initial_arcs:
  Noise: [Pump]
cpts:
  Buy: cheap
  Pump:
    Service':
      do: [0.98, 0.02]
      skip:
        Pump':
          ok: {Buy: {cheap: [0.7, 0.3], sturdy: [0.9, 0.1]}}
          worn: [0, 1]
  Noise: {Pump: {ok: [0.85, 0.15], worn: [0.2, 0.8]}}
  Service: skip
initial:
  Pump: [0.9, 0.1]
rewards:
  Price: {Buy: {cheap: 5, sturdy: 7}}
  Labour: {Service: {skip: 0, do: 3}}
  Water: {Pump: {ok: 10, worn: 4}}
  Resale: {Pump: {ok: -2, worn: 0}}
initial_rewards:
  Water: 0
criteria: {Price: cost, Labour: cost, Resale: cost, Water: litres}
rates: {cost: -1, litres: 1.5}
evidence:
  Noise: {0: quiet, 1: [0.3, 0.9]}
notes: {Noise: "Heard from the yard: #2"}
value_notes: {Pump: {worn: The seal leaks}}
