unit Quiet;

{$mode objfpc}{$H-}{$I-}

interface

procedure TryChDir(const S: RawByteString);
procedure TryReset(var F: Text);
function Cut(const S: string): string;

implementation

uses
  SysUtils;

procedure TryChDir(const S: RawByteString);
begin
  ChDir(S);
end;

procedure TryReset(var F: Text);
begin
  Reset(F);
end;

function Cut(const S: string): string;
begin
  Result := Trim(S);
end;

end.
