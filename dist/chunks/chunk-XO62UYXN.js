import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
async function a(t,l,m){let n=[],r=0,s=async o=>{for(let e=r++;e<t.length;e=r++)n[e]=await m(t[e],o,e)};return await Promise.all(Array.from({length:Math.min(l,t.length)},(o,e)=>s(e))),n}export{a};
