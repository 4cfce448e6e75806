unit Show;

{$mode objfpc}{$H+}

interface

uses
  {$REGION 'a'}
  Texts, Kinds,
  {$ENDREGION}
  SysUtils;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(IntToStr(1));
end;

end.
