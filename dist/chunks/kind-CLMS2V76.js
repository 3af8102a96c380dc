import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-L7PPRAUL.js";import"./chunk-XQGJ57VZ.js";import"./chunk-POAWUTQO.js";import"./chunk-LTDF6QPQ.js";import"./chunk-6JQTEKUC.js";import"./chunk-6CBLFTY6.js";import"./chunk-55CDFFVJ.js";export{a as suiteKind};
