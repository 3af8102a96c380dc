import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-VX4QX77Z.js";import"./chunk-CPRUBGTH.js";import"./chunk-UVTYEOLT.js";import"./chunk-OIQYJ4HR.js";import"./chunk-CCVBXC7A.js";import"./chunk-KGYEWWTM.js";import"./chunk-CQPBFW4K.js";import"./chunk-55CDFFVJ.js";export{a as suiteKind};
