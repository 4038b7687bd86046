_config: { tickRate: 1000 }
force: { input: hardware }
_modules:
  controller: { use: controller, bind: { force: "delay(force, 10000)" } }
drive: { formula: controller.drive, output: hardware }
