library Tools;

uses ShareMem;

procedure Start; export; stdcall; begin end;

exports
  Start index 1 name 'Go' resident,
  Other.Stop(Code: Integer) name 'Stop';

end.
