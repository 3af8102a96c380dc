import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-2SVWMTFQ.js";import"./chunk-XX3DZQYJ.js";import"./chunk-M2U3Z7UT.js";import"./chunk-URGABUMI.js";import"./chunk-CC65LZYJ.js";import"./chunk-CQPBFW4K.js";import"./chunk-6G7CKFX6.js";export{a as suiteKind};
