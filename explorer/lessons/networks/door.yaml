format: 1
name: A door with a badge and a code
description: Either of Badge and Code can be skipped, but only if the other is drawn first.
variables:
  Time: [day, night]
  Badge: [yes, no]
  Code: [right, wrong]
  Door: [opens, shut]
interest: [Door]
cpts:
  Time: [0.7, 0.3]
  Badge: [0.8, 0.2]
  Code: [0.4, 0.6]
  Door:
    Time:
      day:
        Badge:
          yes: [0.99, 0.01]
          no:
            Code:
              right: [0.9, 0.1]
              wrong: [0.05, 0.95]
      night:
        Code:
          right:
            Badge:
              yes: [0.95, 0.05]
              no: [0.2, 0.8]
          wrong: [0.01, 0.99]
