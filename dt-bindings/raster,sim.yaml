# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/raster,sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Raster's simulated board

maintainers:
  - The Raster project <maintainers@raster.example>

description:
  A simulated I2C adapter, SPI controller and GPIO lines, with models of a
  KA2504, a KB2512 and an ADD8502 behind them. An alias simN makes it board
  number N.

properties:
  compatible:
    const: raster,sim

  gpio-controller: true

  '#gpio-cells':
    description:
      Lines 0 to 7 are HLOCKOUT, PSK, GS1, GS2, REV1, REV2, CM and CV4. Lines 8
      to 13 are the chassis's H sync, V sync, three S-capacitors and degauss.
      Line 14 is the heartbeat.
    const: 2

  '#pwm-cells':
    description: PWM 0 is the chassis's width, and 1 its rotation.
    const: 2

  chassis:
    type: object
    description: Gives the monitor a chassis.
    $ref: /schemas/raster,crt-chassis.yaml#

  raster,expanders:
    type: boolean
    description:
      Gives the monitor a chassis whose outputs are on an MCP23008 at 0x20 and a
      PCA9685 at 0x40, wired as in Documentation/hardware.rst. The chassis and
      the two expanders each need a node of their own.

  raster,heartbeat:
    type: boolean
    description:
      Gives the monitor the gate. Both CRT chips then have their 12 V, and the
      degauss relay is enabled, only while line 14 has had a rising edge in the
      last 0.5 s.

  regulators:
    type: object
    description:
      Makes the chips' supplies switchable. Without it they are always on.
    patternProperties:
      '^(ka2504-vcc|kb2512-vdd|kb2512-vcc|add8502-vl|add8502-vdd)$':
        type: object
        $ref: /schemas/regulator/regulator.yaml#
        unevaluatedProperties: false
    additionalProperties: false

  i2c:
    type: object
    $ref: /schemas/i2c/i2c-controller.yaml#
    unevaluatedProperties: false

  spi:
    type: object
    $ref: /schemas/spi/spi-controller.yaml#
    unevaluatedProperties: false

required:
  - compatible

additionalProperties: false

examples:
  - |
    raster-sim {
        compatible = "raster,sim";

        i2c {
            #address-cells = <1>;
            #size-cells = <0>;

            deflection@46 {
                compatible = "samsung,kb2512";
                reg = <0x46>;
            };
        };
    };
