import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as e}from"./chunk-55CDFFVJ.js";var{existsSync:r}=e("node:fs");export{r as a};
