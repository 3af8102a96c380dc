import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as s}from"./chunk-55CDFFVJ.js";var{constants:e,promises:o}=s("node:fs");export{e as a,o as b};
