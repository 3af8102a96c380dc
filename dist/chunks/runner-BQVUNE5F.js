import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as d}from"./chunk-NVOJBPJP.js";import"./chunk-R77R625Z.js";import"./chunk-MO6OWFGU.js";import"./chunk-LXUT6KZ6.js";import"./chunk-HW3XBUMN.js";import"./chunk-F46MWQPD.js";import{a as f}from"./chunk-FGXDZLEC.js";import"./chunk-FIP3Y36B.js";import"./chunk-44ZTUIJJ.js";import{b as p}from"./chunk-5TEJSS26.js";import"./chunk-U75QZU7T.js";import"./chunk-OM5ZSFNJ.js";import"./chunk-36377RAN.js";import"./chunk-7OQEF562.js";
import"./chunk-GUXHPDDN.js";import"./chunk-3VB6NCT3.js";import"./chunk-5VVSWFEG.js";import"./chunk-MP6YZHCN.js";import{k as a}from"./chunk-75VQJ3TV.js";import"./chunk-C6ZRFU4T.js";import"./chunk-URDRFAX3.js";import"./chunk-MTT4N5UU.js";import{H as m,r as l}from"./chunk-IGIEYUPO.js";import"./chunk-5QB3PFJ2.js";import"./chunk-SGO573YT.js";import"./chunk-55CDFFVJ.js";import{join as g,posix as c}from"node:path";var u=({index:t,count:i})=>`
def pytest_collection_modifyitems(config, items):
    file = lambda item: item.nodeid.split('::')[0]
    own = set(sorted({file(item) for item in items})[${t-1}::${i}])
    config.hook.pytest_deselected(items=[item for item in items if file(item) not in own])
    items[:] = [item for item in items if file(item) in own]
`,_=`
import pytest

@pytest.hookimpl(hookwrapper=True)
def pytest_load_initial_conftests(parser, args):
    yield
    known = lambda *flags: [flag for flag in flags if not parser.parse_known_and_unknown_args([flag])[1]]
    args += known('--snapshot-update', '--inline-snapshot=create,fix', '--regen-all') or ['--collect-only']
    # Neither syrupy nor inline-snapshot can tell what is obsolete, or edit a file, from several processes.
    args += known('--numprocesses=0')
`,j=d({title:"pytest",find({root:t,cwd:i,env:e}){let n=process.platform==="win32"?"Scripts/pytest.exe":"bin/pytest",s=[i,t].flatMap(r=>[".venv","venv"].map(y=>g(r,y,n))).find(m),o=(e.VIRTUAL_ENV?void 0:s)??f("pytest",e)??s;if(!o)throw new l(`pytest is neither on PATH nor in .venv. Install the project and its tests' dependencies before this step, as with "pip install pytest".`);return{program:[o],name:["pytest"],env:{PYTHONDONTWRITEBYTECODE:"1"}}},format:"junit",emptyCode:5,invocation({targets:t,
args:i,jobs:e,shard:n},s,o,{env:r}){return n&&p(o,"goldgate_shard.py",u(n)),{args:[`--junitxml=${s}`,"-o","junit_family=xunit1","-o","junit_suite_name=pytest","-o","verbosity_assertions=2",...e&&e>1?[`--numprocesses=${e}`]:[],...n?["-p","goldgate_shard"]:[],...i,...t],env:n&&a(o,r)}},rerun({name:t,suite:i=""},e){let n=`.${i}.`.split(`.${c.basename(e,".py")}.`).slice(1).at(-1)?.split(".").filter(Boolean)??[];return[[e,...n,t].join("::")]},isMendable:t=>/FILES DIFFER|_regression/i.test(t),update({
targets:t,args:i},e,{env:n}){return p(e,"goldgate_update.py",_),{args:["-p","goldgate_update",...i,...t],env:a(e,n)}}});export{j as runPytest};
