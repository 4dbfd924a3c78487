" Settings for T-AWN models: comments, and the prime in names such as rs'.

if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=--\ %s
setlocal comments=s1:{*,mb:*,ex:*},:--
setlocal formatoptions-=t formatoptions+=croql
setlocal iskeyword+='
setlocal suffixesadd=.awn

let b:undo_ftplugin = 'setlocal commentstring< comments< formatoptions< iskeyword< suffixesadd<'
