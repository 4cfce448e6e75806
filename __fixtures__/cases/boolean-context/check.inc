if X = True then WriteLn('true');
