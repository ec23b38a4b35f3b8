// Language files.
//
// Comments are already blanked out. Patterns and formulas can be read only once every form is
// known, so they are left as spans of text, for imp.peggy.

{
  const span = () => ({ at: range().start, end: range().end });
  const want = (what) => options.expectations.want(offset(), what);
}

File
  = _ at:Here Language name:Name base:(_ "extends" Boundary _ @Base)? EndOfLine
    entries:(@Entry EndOfLine)* (!. / &{ return want('a declaration (`aexp`, `bexp`, `command`, `remove`, `signals`, `values`, `expressions` or `locations`)'); } .)
    { return { name, base, entries, at }; }

Language = "language" Boundary __ / &{ return want('`language` and a name, on the first line'); } .

Base
  = '"' name:$[^"\n]* '"' { return { name, quoted: true, at: offset() }; }
  / name:$[A-Za-z0-9_./-]+ { return { name, quoted: false, at: offset() }; }
  / &{ return want('the name of a language, or a path in double quotes'); } .

Entry = Setting / Signals / Removal / Declaration

Setting
  = name:$("values" / "expressions" / "locations") Boundary __ at:Here choice:$Identifier?
    { return { kind: 'setting', name, choice: { name: choice, at }, at: offset() }; }

Signals
  = ("signals" / "signal") Boundary __ names:Name|1.., __ ("," _)?| { return { kind: 'signals', names, at: offset() }; }

Removal
  = "remove" Boundary __ sort:(@Sort __ &[A-Za-z])? names:Name|1.., __ ","? __|
    { return { kind: 'remove', sort, names }; }

Declaration
  = sort:Sort __ name:Name Colon _ syntax:Syntax clauses:(_ @Clause)*
    { return { kind: 'form', sort, name, syntax, clauses, at: offset() }; }

Sort = @$("aexp" / "bexp") Boundary / ("command" / "com") Boundary { return 'com'; }

Syntax = head:Item tail:(__ !InlineClause @Item)* { return [head, ...tail]; }

InlineClause = Fixity / Mark / ("means" / "unfolds") Boundary / "rule" " "+ Identifier Colon / StepHead

Item
  = (Word / [0-9]+ / "[]" / [()[\]{},;] / (!Word [^ \n()[\]{},;0-9])+) { return { text: text(), at: offset() }; }
  / &{ return want('the syntax, such as `repeat c until b`'); } .

Clause
  = Fixity
  / Mark
  / "means" Boundary body:Text { return { kind: 'means', body, at: offset() }; }
  / "unfolds" Boundary __ ("to" Boundary / &{ return want('`to`'); } .) body:Unfolding
    where:(Where @Parts)? { return { kind: 'unfolds', body, where, at: offset() }; }
  / Rule
  / Step
  / &{ return want('a clause (`rule`, `step`, `unfolds to`, `means`, `left`, `right`, `nondeterministic` or `blocking`)'); } .

Fixity
  = associativity:$("left" / "right") Boundary __ level:($[0-9]+ / &{ return want('a level, such as 50'); } .)
    { return { kind: 'fixity', associativity, level: Number(level), at: offset() }; }

Mark = kind:$("nondeterministic" / "blocking") Boundary (__ ",")? { return { kind, at: offset() }; }

// Runs to the next clause or declaration, over any number of lines.
Text = (!Stop (Word / " "+ / [ \n]+ / .))* { return span(); }

Unfolding = (!Stop !Where (Word / " "+ / [ \n]+ / .))* { return span(); }

Where = _ "where" Boundary _ &([<⟨〈] / [nmkv] [0-9']* __ "=" !"=")

Stop = "\n" _ (Keyword / !.) / " "+ InlineClause

Keyword
  = ("aexp" / "bexp" / "command" / "remove" / "signals" / "values" / "language" / "means" / "unfolds" / "rule"
    / "left" / "right" / "nondeterministic" / "blocking") Boundary !(__ ":=")
  / ("expressions" / "locations") " "+ Identifier __ ("\n" / !.)
  / Identifier " "+ Identifier __ ":" !"="

// Rules

Rule
  = "rule" Boundary __ name:Name Colon parts:Parts { return { kind: 'rule', name, parts, at: offset() }; }

Step
  = "step" Boundary __ name:Name Colon parts:Parts { return { kind: 'step', name, parts, at: offset() }; }

// `step` is also a common word of a syntax, as in `for X := a0 to a1 step a2 do c`.
StepHead = "step" " "+ Identifier __ ":" !"="

Parts = parts:(!Stop @(Blank / Bar / Judgement / Conditions))* { return parts.filter(Boolean); }

Blank = (" "+ / [ \n]+) { return null; }

Bar = Line (__ Label &(__ "\n"))? { return { kind: 'bar', at: offset() }; }

// A rule's name may be repeated beside its bar, where a side condition may stand too.
Label = [([] LabelName [)\]] / &[A-Z] LabelName

LabelName = !(("true"i / "false"i / "t" [0-9']*) Boundary) [A-Za-z] [-A-Za-z0-9_]*

Line = "--" "-"+ / "==" "="+ / "__" "_"+ / [─━—]+ / "--" &(__ "\n")

Judgement
  = [<⟨〈] subject:Subject "," state:State arrow:Arrow next:Next? result:Rest
    { return { kind: 'judgement', subject, state, arrow, next, result: next?.state ?? result, more: result, at: offset() }; }

// The configuration that a step leads to.
Next = __ [<⟨〈] subject:NextSubject "," state:State [>⟩〉] !(__ Sign) { return { subject, state }; }

NextSubject = (!("," State [>⟩〉]) !Stop !Bar !Arrow (Word / [ \n]+ / .))|..300| { return span(); }

// The bounds keep the search for the end of a judgement linear.
Subject = (!("," State Arrow) !Stop !Bar !Arrow (Word / [ \n]+ / .))|..300| { return span(); }

State = __ Word (__ Update)|..50| __ { return span(); }

Update = "[" [^\]\n]|..500| "]"

Arrow = [>⟩〉] __ @$(Sign "*"?)

Sign = "-->" / "->" / "==>" / "=>" / [→⟶⇒⇓]

Conditions
  = [<⟨〈] { throw options.expectations.text.error(offset(), "expected a judgement, such as `<c, s> -> s'`"); }
  / . Rest { return { kind: 'conditions', body: span() }; }

Rest = (!Stop !Bar !NextJudgement (Word / " "+ / [^\n]))* { return span(); }

// In `n < m  <c, s> -> s'` only the second `<` opens a judgement.
NextJudgement = __ [⟨〈] / ("  " __ / "," __) "<" ![=>] &Opened / " <" ![ =>] &Opened

Opened = Subject "," State Arrow

// Tokens

Name
  = name:Identifier (!"-" / &{ return want('`_`, for a name has no hyphens'); }) { return { name, at: offset() }; }
  / &{ return want('a name of ASCII letters, digits and underscores'); } .

Identifier = $([A-Za-z] [A-Za-z0-9_]*)

Word = [A-Za-z_À-ÖØ-öø-ɏͰ-ӿ] [A-Za-z0-9_'À-ÖØ-öø-ɏͰ-ӿ₀-₉]*

Colon = __ (":" / &{ return want('`:`'); } .)

Boundary = ![A-Za-z0-9_']

Here = "" { return offset(); }

EndOfLine = __ ("\n" _ / !. / &{ return want('the end of the line'); } .)

__ = $" "*

_ = $[ \n]*
