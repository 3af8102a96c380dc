import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-2VRLIB52.js";import"./chunk-ZGXT76TL.js";import"./chunk-MOT5VCMC.js";import"./chunk-KIIWASM3.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import"./chunk-55CDFFVJ.js";export{a as suiteKind};
