_config: { tickRate: 1000 }
force: { input: hardware }
_modules:
  controller: { use: controller, bind: { force: force } }
drive: { formula: controller.drive, output: hardware }
level: { formula: "0.0", output: indicator }
