"""Each kind of result as text for a letter: only the program's own sentences, and the words that join them.

A letter is not drawn from the outline, since it must know what an outline leaves to its layout: whether all of some
grounds are needed, or any one would do. A module here has a function for each class of results that it words.
"""
