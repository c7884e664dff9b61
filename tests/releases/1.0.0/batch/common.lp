#defined invited/1. #defined banned/1.
