_config: { tickRate: 1000 }
force: { input: hardware }
surveying: { input: user, type: bool }
_modules:
  controller: { use: controller, bind: { force: force } }
  survey: { use: survey, _schedule: { when: surveying }, bind: { force: force } }
drive: { formula: controller.drive, output: hardware }
level: { formula: survey.level, output: indicator }
