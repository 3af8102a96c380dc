import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var r=/^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)$/;function c(t,e){let[,n,s=""]=r.exec(t)??[];return e?n?.startsWith(e)&&s.trim()===""?void 0:e:n}export{c as a};
