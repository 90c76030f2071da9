name: best
cpts:
  Test: yes
  Spray:
    Test:
      yes:
        Result:
          negative: no
          else: yes
      no: yes
