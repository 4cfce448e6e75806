unit Show;

{$mode objfpc}{$H+}

interface

uses
  {$IFDEF MSWINDOWS} Windows, {$ENDIF}{$IFDEF UNIX} BaseUnix, {$ENDIF} Kinds, Texts, SysUtils;

procedure Run;

implementation

procedure Run;
begin
  {$IFDEF MSWINDOWS}WriteLn(GetTickCount);{$ENDIF}
  WriteLn(Shout(IntToStr(1)));
end;

end.
