import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-VBV2VPRN.js";import"./chunk-YJL7WDEZ.js";import"./chunk-R6IZBU3O.js";import"./chunk-N5REXQBL.js";import"./chunk-G3W5AZBJ.js";import"./chunk-3XHBUZHH.js";import"./chunk-YAHBLGXC.js";import"./chunk-CQPBFW4K.js";import"./chunk-55CDFFVJ.js";export{a as suiteKind};
