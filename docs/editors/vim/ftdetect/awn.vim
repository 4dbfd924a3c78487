" Recognises T-AWN models.
autocmd BufNewFile,BufRead *.awn setfiletype awn
