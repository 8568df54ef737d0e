// The report's style sheet. Colour never stands alone: each bar has its counts in words, and each bad cell an outline.

export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --quiet: #59636e; --line: #d8dee4; --panel: #f6f8fa;
  --clean: #3f9b7c; --changed: #e0a526; --null: #8f9bb3; --invalid: #cf2f3c; --aside: #e3e7ec;
  --good: #16704f; --bad: #b3202c; --marked: #fde9ea }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161c; --ink: #e6eaf0; --quiet: #9aa5b1; --line: #333b45; --panel: #1b212a;
    --clean: #3a9476; --changed: #e3b341; --null: #7a86a0; --invalid: #ff6b72; --aside: #2c343e;
    --good: #5fd0a5; --bad: #ff9096; --marked: #45191e }
}
* { box-sizing: border-box }
body { margin: 0 auto; padding: 1.5rem 1rem 3rem; max-width: 66rem; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
header { padding: .9rem 1.1rem; border-left: 5px solid var(--bad); border-radius: 4px; background: var(--panel) }
header.good { border-color: var(--good) }
h1 { margin: 0; font-size: 1.4rem; color: var(--bad) }
.good h1 { color: var(--good) }
h2 { display: inline; font-size: 1.1rem }
p, ul { margin: .4rem 0 }
ul { padding-left: 1.2rem }
body > details { margin-top: 1.5rem }
summary { margin-bottom: .5rem; cursor: pointer }
small, .quiet { color: var(--quiet) }
.scrolls { max-height: 32rem; overflow: auto; border: 1px solid var(--line); border-radius: 4px }
table { min-width: 100%; border-collapse: collapse; font-size: .9rem; overflow-wrap: break-word }
th, td { max-width: 24rem; padding: .35rem .6rem; text-align: left; vertical-align: top; unicode-bidi: isolate }
th { position: sticky; top: 0; background: var(--panel) }
td { border-top: 1px solid var(--line) }
td.place { white-space: nowrap }
td.why { min-width: 15rem; max-width: 30rem }
[aria-label=Plan] td:last-child { min-width: 16rem }
td.why p { margin: 0 0 .2rem }
td.why small { display: block }
td.bad { background: var(--marked); outline: 1px solid var(--invalid); outline-offset: -2px; font-weight: 600 }
.broken { color: var(--bad); font-weight: 600 }
.column { display: grid; grid-template-columns: 12rem minmax(0, 1fr) 21rem; gap: .1rem 1rem; align-items: center; padding: .25rem 0 }
.column > ul { grid-column: 2 / -1; margin: 0; font-size: .85rem }
.bar { display: flex; gap: 1px; height: .8rem; overflow: hidden; border-radius: 3px }
.bar i { min-width: 3px }
.legend span { margin-right: 1rem; white-space: nowrap }
.legend i { display: inline-block; width: .7rem; height: .7rem; margin-right: .3rem; border-radius: 2px }
i.clean { background: var(--clean) } i.changed { background: var(--changed) } i.null { background: var(--null) }
i.invalid { background: var(--invalid) } i.aside { background: var(--aside) }
i { print-color-adjust: exact }
@media (max-width: 48rem) { .column { grid-template-columns: minmax(0, 1fr) } .column > ul { grid-column: 1 } }
@media print { .scrolls { max-height: none } }
`;
