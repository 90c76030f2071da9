format: 3
name: "Test the orchard, then spray?"
description: "Blight may be in the orchard, and is likelier after a wet spring. The grower can pay for a leaf test, and then decides whether to spray, knowing the result but not the blight itself. So the arc from Blight to Result must be reversed before the best action can be found. Rewards are in thousands of euros, and all the numbers are illustrative."
variables:
  Spring: [wet, dry]
  Blight: [present, absent]
  Test: [yes, no]
  Result: [positive, negative, none]
  Spray: [yes, no]
sensors: [Result]
interest: [Blight]
decisions: [Test, Spray]
cpts:
  Spring: [0.4, 0.6]
  Blight:
    Spring:
      wet: [0.6, 0.4]
      dry: [0.1, 0.9]
  Test: [1.0, 0.0]
  Result:
    Test:
      yes:
        Blight:
          present: [0.9, 0.1, 0.0]
          absent: [0.2, 0.8, 0.0]
      no: [0.0, 0.0, 1.0]
  Spray:
    Test:
      yes:
        Result:
          negative: [0.0, 1.0]
          else: [1.0, 0.0]
      no: [1.0, 0.0]
rewards:
  Fee:
    Test:
      yes: -2
      no: 0
  Harvest:
    Spray:
      yes: 80
      no:
        Blight:
          present: 20
          absent: 100
arcs:
  Test: []
  Spray: [Test, Result]
