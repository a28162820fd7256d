if sqlite.found()
  subdir('station')
endif
subdir('cli')
subdir('editor')
