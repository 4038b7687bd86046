# The scope runs on one tick in 10,000, so the best round of 1,000 ticks has no run in it.
_config: { tickRate: 1000 }
force: { input: hardware }
_modules:
  controller: { use: controller, bind: { force: force } }
  survey: { use: survey, _schedule: { rate: 0.1 Hz }, bind: { force: force } }
drive: { formula: controller.drive, output: hardware }
level: { formula: survey.level, output: indicator }
