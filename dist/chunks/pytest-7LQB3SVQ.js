import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as l}from"./chunk-FGXDZLEC.js";import{b as p,i as m}from"./chunk-Q2RHFT4A.js";import"./chunk-55CDFFVJ.js";import{writeFileSync as d}from"node:fs";import{delimiter as c,join as a,posix as u}from"node:path";var y=({index:i,count:n})=>`
def pytest_collection_modifyitems(config, items):
    file = lambda item: item.nodeid.split('::')[0]
    own = set(sorted({file(item) for item in items})[${i-1}::${n}])
    config.hook.pytest_deselected(items=[item for item in items if file(item) not in own])
    items[:] = [item for item in items if file(item) in own]
`,g=[["--snapshot-update","--snapshot-update"],["--inline-snapshot","--inline-snapshot=create,fix"],["--regen-all","--regen-all"]],P={find({root:i,cwd:n,env:t}){let e=process.platform==="win32"?"Scripts/pytest.exe":"bin/pytest",s=[n,i].flatMap(r=>[".venv","venv"].map(f=>a(r,f,e))).find(m),o=(t.VIRTUAL_ENV?void 0:s)??l("pytest",t)??s;if(!o)throw new p(`pytest is neither on PATH nor in .venv. Install the project and its tests' dependencies before this step, as with "pip install pytest".`);return{program:[
o],name:["pytest"],env:{PYTHONDONTWRITEBYTECODE:"1"}}},format:"junit",emptyCode:5,invocation({targets:i,args:n,jobs:t,shard:e},s,o,{env:r}){return e&&d(a(o,"goldgate_shard.py"),y(e)),{args:[`--junitxml=${s}`,"-o","junit_family=xunit1","-o","junit_suite_name=pytest","-o","verbosity_assertions=2",...t&&t>1?[`--numprocesses=${t}`]:[],...e?["-p","goldgate_shard"]:[],...n,...i],env:e&&{PYTHONPATH:[o,r.PYTHONPATH].filter(Boolean).join(c)}}},rerun({name:i,suite:n=""},t){let e=`.${n}.`.split(`.${u.basename(
t,".py")}.`).slice(1).at(-1)?.split(".").filter(Boolean)??[];return[[t,...e,i].join("::")]},async update({targets:i,args:n},t){let e=await t(),s=g.filter(([o])=>e.includes(o)).map(([,o])=>o);return s.length>0?[...n,...s,...e.includes("--numprocesses")?["--numprocesses=0"]:[],...i]:void 0}};export{P as pytestTool};
