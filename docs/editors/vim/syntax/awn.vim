" Highlighting for T-AWN models.
"
" A test in awn/internal/syntax holds the words in each \( \), and the
" characters of awnOperator, against the scanner's. Other groups are \%( \).

if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax case match
syntax iskeyword @,48-57,_,'
" A comment or a quotation may begin any number of lines above.
syntax sync fromstart

" The prime ′ belongs to a name too, but iskeyword cannot hold it. Hence these
" are matches and not keywords, and awnPrimed below takes whole names such as in′.
syntax match awnDeclaration /\<\(proc\)\>/ nextgroup=awnProcess skipwhite
syntax match awnInclude     /\<\(include\)\>/
syntax match awnConditional /\<\(if\|then\|elsif\|elif\|else\|otherwise\)\>/
syntax match awnBinder      /\<\(let\|Let\|and\|forall\|exists\)\>\|\(∀\|∃\)/
syntax match awnSpelled     /\<\(in\|notin\|subset\|union\|inter\)\>/
syntax match awnType        /\<\(Pow\)\>/
syntax match awnBoolean     /\<\(true\|false\|True\|False\)\>/
syntax match awnConstant    /\<\(infinity\|emptySet\|emptyList\)\>\|\(∞\|∅\)/
syntax match awnNumber      /\<\d\+\>/

" These are names like any other, except for what follows them.
syntax match awnHeading /\<\(INCLUDES\|TYPES\|VARIABLES\|CONSTANTS\|FUNCTIONS\|ALIASES\|PROCESSES\)\ze:/
syntax match awnHeading /\<\(NODE\|INITIAL\|DEFAULTS\|CONSTRAINTS\|CHOICES\|PROPERTIES\|VIEWS\)\ze:/
syntax match awnAction  /\<\(broadcast\|groupcast\|unicast\|send\|receive\|deliver\)\ze(/
syntax match awnBinder  /\<\(lambda\|λ\)\ze \+\%(\k\|(\)[^.:]\{,80}\./

syntax match awnPrimed   /\%(\<\k\+\)\=′\%(\k\|′\)*/
syntax match awnProcess  /\%(\k\|′\)\+/ contained
syntax match awnOperator /[-+*/%\\<>=!&|:¬×→↔⇀⇒⇔⟹∈∉−∖∧∨∩∪≔≠≡≤≥≪⊆▶▸⟨]\|\.\./

" Of two items that begin in one place the later wins, so -- is no minus.
syntax region awnString  start=/"/ skip=/\\./ end=/"/
syntax match  awnComment /--.*/ contains=@Spell
syntax region awnComment start=/{\*/ end=/\*}/ contains=@Spell

highlight default link awnAction      Statement
highlight default link awnBinder      Keyword
highlight default link awnBoolean     Boolean
highlight default link awnComment     Comment
highlight default link awnConditional Conditional
highlight default link awnConstant    Constant
highlight default link awnDeclaration Keyword
highlight default link awnHeading     PreProc
highlight default link awnInclude     Include
highlight default link awnNumber      Number
highlight default link awnOperator    Operator
highlight default link awnProcess     Function
highlight default link awnSpelled     Operator
highlight default link awnString      String
highlight default link awnType        Type

let b:current_syntax = 'awn'
