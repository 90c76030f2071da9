"""Problems to work by hand, and setting and marking them for a class, all as data.

Start at `kinds`, which defines each kind of problem once: its network, questions and solution.
`exercise` has the values that those are made of, and `variants` gives each student other numbers or
letters. `answers` judges one answer, with `conditions` for those that are logic, and
`attempts` counts the slips in a practice problem.

`class_list` reads the names, and `setting` makes a sheet for each. `key` is the stored form of the
answers. `handed_in` opens the students' files, and `marking` turns them and the key into marks.
The pages are drawn in `viewer/problem_html.py` and `viewer/homework_files.py`.
"""
